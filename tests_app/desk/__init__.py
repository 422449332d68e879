"""What each person has to do next: the home page, the review queue and the overview."""
