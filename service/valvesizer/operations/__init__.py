"""Request in, answer out, with no HTTP. Routes, batches, the command and MCP all call these."""
