#!/usr/bin/env bash
# Makes the certificates for mutual TLS: an authority in DIR, unless it is there already, and for each NAME a folder
# DIR/NAME to pass as --tls. Whoever holds such a folder is fully trusted. Keep DIR/ca.key off the cluster.
set -euo pipefail

if [ $# -lt 1 ] || [[ $1 == -* ]]; then
    echo "usage: $0 DIR [NAME]...   (default names: silo client)" >&2
    exit 2
fi
folder=$1
shift
[ $# -gt 0 ] || set -- silo client
for name in "$@"; do
    if [[ ! $name =~ ^[A-Za-z0-9][A-Za-z0-9_.-]*$ ]]; then
        echo "a name has only letters, digits, '_', '.' and '-', but got '$name'" >&2
        exit 2
    fi
done

umask 077
mkdir -p "$folder"
cd "$folder"

# Runs openssl, and shows its chatter only if it fails.
quietly() {
    local output
    output=$(openssl "$@" 2>&1) || { echo "$output" >&2; return 1; }
}

# Systems differ in their openssl.cnf, and some would not mark the authority as one, so none is used.
settings() {
    printf '%s\n' "[req]" "distinguished_name=name" "[name]" \
        "[authority]" "basicConstraints=critical,CA:TRUE" "keyUsage=critical,keyCertSign" "subjectKeyIdentifier=hash" \
        "[holder]" "basicConstraints=critical,CA:FALSE" "keyUsage=critical,digitalSignature" \
        "extendedKeyUsage=serverAuth,clientAuth"
}

# LibreSSL would spell the curve's parameters out, which TLS does not accept.
key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -pkeyopt ec_param_enc:named_curve -nodes)
if [ ! -f ca.key ]; then
    quietly req -x509 "${key[@]}" -keyout ca.key -out ca.crt -days 3650 -subj "/CN=Sidelobe cluster authority" \
        -config <(settings) -extensions authority
fi

for name in "$@"; do
    mkdir -p "$name"
    quietly req "${key[@]}" -keyout "$name/tls.key" -out "$name/request.csr" -subj "/CN=$name" -config <(settings)
    quietly x509 -req -in "$name/request.csr" -CA ca.crt -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" \
        -days 825 -out "$name/tls.crt" -extfile <(settings) -extensions holder
    rm "$name/request.csr"
    cp ca.crt "$name/ca.crt"
    echo "$folder/$name"
done
