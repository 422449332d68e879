"""A project's results as data: Excel, CSV and AGS4. Every export draws on a `Scope`, and on nothing else."""
