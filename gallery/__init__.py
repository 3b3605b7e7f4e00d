"""The published models and the real lines, drawn and measured.

Each function returns an :class:`Exhibit`. The tests assert on its measurements, and
``python -m gallery`` redraws the pictures in docs/images.
"""
