"""Work on many records at once, and beside the screen: batches, the timer, blank sheets and photos."""
