#!/usr/bin/env bash
# The README's test command, as it is written there.
source "$(dirname "$0")/common.sh"

command=$(readme_command 'cargo test')
bash -xc "$command"
