#!/usr/bin/env bash
# Install into a clean environment and run a study outside the checkout, in a path with a space
# and accents, with the installation mounted or marked read-only.
#   tests/installed.sh wheel|git [PYTHON]
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work="$(mktemp -d)/mes études"
trap 'chmod -R u+w "$work"; rm -rf "$(dirname "$work")"' EXIT
"${2:-python3}" -m venv "$work/env"
pip=("$work/env/bin/python" -m pip --quiet)
if [ "$1" = wheel ]; then
    "${pip[@]}" wheel --no-deps --wheel-dir "$work" "$repository"
    "${pip[@]}" install "$work"/counterflow-*.whl
else
    "${pip[@]}" install "git+file://$repository"
fi
chmod -R a-w "$work/env"

study() {
    # Permissions do not bind root, so root gets a read-only mount.
    [ "$(id -u)" != 0 ] || mount --bind -o ro "$1/env" "$1/env"
    export PATH="$1/env/bin:$PATH" XDG_CACHE_HOME="$1/cache"
    cd "$1"
    counterflow init "café study" > /dev/null
    cd "café study"
    snakemake --cores 2 --configfile "${STUDY_CONFIG:-config/examples/fundamental_diagram.yaml}" \
        > run.log 2>&1 || { tail -n 40 run.log; exit 1; }
    test -s results/report.html
    python -W error::UserWarning -c 'import glob, sys, xarray, zarr
stores = [xarray.open_zarr(path).load() for path in glob.glob("results/*/*.zarr")]
assert stores
print("Python", sys.version.split()[0], "with zarr", zarr.__version__, "made", len(stores), "stores")'
    snakemake --dry-run | grep simulate_shard > /dev/null  # the reproduction is planned too
}
export -f study
if [ "$(id -u)" = 0 ]; then wrapper=(unshare --mount); else wrapper=(env); fi
"${wrapper[@]}" bash -euo pipefail -c 'study "$1"' study "$work"
