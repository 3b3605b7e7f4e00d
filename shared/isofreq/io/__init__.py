"""Files, and one model of a volume whatever holds it."""
