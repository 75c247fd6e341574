"""Speed and scale. Run ``make benchmark``; docs/performance.md holds the figures."""
