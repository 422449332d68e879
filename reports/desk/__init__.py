"""The part of the supervisor's desk that needs reports: issuing in bulk."""
