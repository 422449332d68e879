"""The pages of clients, projects, samples and their custody."""
