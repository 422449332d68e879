"""The evidence that ISO/IEC 17025 (7.11.2) asks for: the shipped worked cases, run and printed."""
