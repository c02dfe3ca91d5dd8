from contests.models.user import User

__all__ = ["User"]
