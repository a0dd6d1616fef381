#!/bin/sh
# Pins each dependency group of pyproject.toml, from one resolution so that the groups agree.
# Existing pins are kept where they still fit; delete all.txt to upgrade everything.
set -eu
compile() {
    "$BIN/uv" pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate "$@"
}
groups="build test lint acceptance bench"
compile pyproject.toml --all-extras $(printf -- '--group %s ' $groups) --output-file requirements/all.txt
compile pyproject.toml --all-extras --constraint requirements/all.txt > requirements/runtime.txt
for group in $groups; do
    compile --group "$group" --constraint requirements/all.txt > "requirements/$group.txt"
done
