"""The command `screen`: many candidates, in order, in bounded memory."""
