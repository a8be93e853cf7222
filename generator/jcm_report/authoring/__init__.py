"""Commands for those who write a project: `new` and `serve`."""
