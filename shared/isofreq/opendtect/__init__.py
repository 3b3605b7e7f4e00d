"""Everything that knows of OpendTect: its protocol, dialogs, surveys and the install.

Importing this package loads the standard library alone, because the host waits for every start.
"""

from isofreq.opendtect.serving.plugins import (
    AttributePlugin,
    CoherencePlugin,
    Plugin,
    PursuitPlugin,
    SpectrumPlugin,
    TransformPlugin,
)

__all__ = [
    "AttributePlugin",
    "CoherencePlugin",
    "Plugin",
    "PursuitPlugin",
    "SpectrumPlugin",
    "TransformPlugin",
]
