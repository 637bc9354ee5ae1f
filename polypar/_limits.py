"""Limits on input. They lie far above real use, and turn a runaway file into a quick refusal."""

MOST_DIMENSION = 5_000
MOST_DIGITS = 1_000_000
MOST_EXPONENT = 100_000
MOST_ROWS = 10**12
MOST_LINE_LENGTH = 16_000_000


def most_unpacked_bytes(stored_bytes: int) -> int:
    """For a compressed file."""
    return (16 << 20) + 200 * stored_bytes


def most_matrix_bytes(entries: int) -> int:
    """For a matrix of integers, every one of which takes the room of the longest."""
    return (128 << 20) + 2_000 * entries
