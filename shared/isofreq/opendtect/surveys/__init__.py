"""Find OpendTect, and read and write what its surveys hold."""
