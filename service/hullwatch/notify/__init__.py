"""Alert messages by e-mail and webhook."""
