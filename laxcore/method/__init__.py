"""The method. Each step of the paper is one file, or one folder where it has parts."""
