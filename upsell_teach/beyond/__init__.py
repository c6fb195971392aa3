"""Ours, not the paper's: additions that plug into the interfaces of the core."""
