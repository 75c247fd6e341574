"""What each command of the CLI does. ``cli`` imports one only when it is called."""
