"""Install the pack for a user or a lab. Standard library only, so that any Python can run it."""
