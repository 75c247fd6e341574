"""Hold a model against real crowds, and give its scorecard."""
