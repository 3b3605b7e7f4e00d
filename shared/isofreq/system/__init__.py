"""What is asked of the operating system. Standard library only."""
