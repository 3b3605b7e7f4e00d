"""What every room shares: the error, the undefined value and the array type."""
