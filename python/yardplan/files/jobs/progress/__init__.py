"""What an updated export says has happened, as arguments of `replan`."""
