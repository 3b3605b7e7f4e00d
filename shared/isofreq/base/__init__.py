"""What every room shares: errors, messages, arrays and tiles; caches, drafts and cores."""
