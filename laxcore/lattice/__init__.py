"""Sites, variables and shifts; systems, patches, Lax pairs and changes of variables."""
