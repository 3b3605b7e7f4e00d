"""Jobs on whole volumes: streamed, on all cores or a cluster, and safe to interrupt."""
