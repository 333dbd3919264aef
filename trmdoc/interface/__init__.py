"""What `import trmdoc` offers."""
