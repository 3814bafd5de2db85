"""The search: it takes a compiled problem, and improves a plan and a lower bound until they meet."""
