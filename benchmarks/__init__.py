"""Speed, memory and accuracy on simulated contests: `python -m benchmarks`. See docs/benchmarks.md."""
