"""What jobs need around the models: logs, rerun triggers and tidy result folders."""
