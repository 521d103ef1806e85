complete --command sidelobe --arguments '(sidelobe completion fish --line (commandline --current-process --cut-at-cursor) 2>/dev/null)'
