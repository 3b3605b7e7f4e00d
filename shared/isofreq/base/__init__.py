"""What every folder shares: errors, messages, arrays, tiles, caches and safe file writing."""
