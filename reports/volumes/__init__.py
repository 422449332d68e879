"""The reports of a whole project: its summary table, and the volume that binds that with every result sheet."""
