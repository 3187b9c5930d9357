# shellcheck shell=bash
# Installs what the scripts need under target/tools. Source it in the project's root folder.
tools=$PWD/target/tools

# Sets `venv` to a virtual environment with these packages, and makes that unless it exists.
python_with() {
    venv=$tools/$(echo "$*" | tr -c 'a-z0-9.\n' -)
    if [[ ! -e $venv/is-complete ]]; then
        python3 -m venv --clear "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check "$@"
        touch "$venv/is-complete"
    fi
}
