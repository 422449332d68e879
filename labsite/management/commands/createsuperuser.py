from .changepassword import Command

__all__ = ["Command"]
