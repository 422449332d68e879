"""The laboratory's own form: its numbers, form codes, signature boxes, scanned signatures and stamp."""
