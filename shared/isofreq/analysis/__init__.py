"""Work on whole traces and whole pictures, for Python users: inverses, ridges, measures, atoms."""
