"""The command line: flags made from the schema, and how a command ends."""
