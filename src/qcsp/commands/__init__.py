"""What each command does. `cli` has how it is typed and shown."""
