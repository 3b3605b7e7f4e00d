"""Install the pack for a user or a lab, and diagnose an install.

Installing takes the standard library only, so that any Python can do it.
"""
