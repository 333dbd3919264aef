"""What a reader sees: tables as styled spans, and figures. No output format is assumed."""
