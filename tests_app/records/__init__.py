"""The page of one test record: its sheet, its review and its history."""
