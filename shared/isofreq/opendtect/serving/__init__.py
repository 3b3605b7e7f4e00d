"""Serve a plugin: its dialog, the host's protocol, and the replies."""
