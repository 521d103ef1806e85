#!/usr/bin/env bash
# install.sh SOURCE FOLDER: packs the source tree, installs the tool into an empty folder, and uses it there.
set -euo pipefail
source=$1
mkdir "$2"
cd "$2"

dotnet pack "$source/Distributed.sln" -c Release -o packages -v quiet
version=$(dotnet msbuild "$source/runner/Cli" -getProperty:Version)
for package in Tool Core Formats Client Client.Remote; do
    test -f "packages/Sidelobe.$package.$version.nupkg"
done

# Whatever one of our packages depends on must have been packed too.
python3 - packages/*.nupkg <<'PYTHON'
import os, re, sys, zipfile
for path in sys.argv[1:]:
    with zipfile.ZipFile(path) as package:
        manifest = next(name for name in package.namelist() if name.endswith(".nuspec"))
        text = package.read(manifest).decode()
    for name, version in re.findall(r'<dependency id="(Sidelobe[^"]*)" version="([^"]*)"', text):
        if not os.path.exists(f"packages/{name}.{version}.nupkg"):
            sys.exit(f"{path} needs {name}, which was not packed")
PYTHON

dotnet tool install Sidelobe.Tool --version "$version" --tool-path tool --source packages
export PATH=$PWD/tool:$PATH SIDELOBE_STORE=$PWD/store.db
sidelobe --version | grep -F "$version"

# A service's user, who does not own the files, must be able to run the command.
test -n "$(find -L tool/sidelobe -perm -o=rx)"

# Any other platform gets the package that is not precompiled.
mkdir portable
python3 -m zipfile -e "packages/Sidelobe.Tool.any.$version.nupkg" portable
dotnet "$(find portable -name sidelobe.dll)" verify barker N=13 --store portable.db | grep -w holds

# A build goes on quietly if it cannot precompile, so see that this one did.
size() { wc -c <"$(find "$1" -name Sidelobe.Core.dll | head -1)"; }
test "$(size tool)" -gt "$(size portable)"

# The main job exits with 1, because `distinct` is false at p = 3.
status=0
sidelobe verify laz-c p=3..41 >table.txt || status=$?
test $status -eq 1
for ratio in 1.369306 1.218349 1.152694 1.094989 1.079856 1.060545 1.054011 1.044421 1.035076 1.032778 1.027392 \
    1.024687; do
    grep -qF $ratio table.txt || { cat table.txt; echo "The table lacks the ratio $ratio."; exit 1; }
done
test "$(sidelobe results --subject laz-c --format json | wc -l)" -eq 48

sidelobe plot ambiguity laz-c p=7 --out ambiguity.png
test "$(head -c 4 ambiguity.png | tail -c 3)" = PNG
