"""Readings in and out of workbooks. Each method's template is made from its declaration."""
