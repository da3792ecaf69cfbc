# shellcheck shell=bash disable=SC2154 # root and work are set by scripts/bench, which sources this.
# Starts and stops the servers of scripts/bench. Each proxy has core 0, and the upstream core 1.

declare -A port pid folder
next_port=${BASE_PORT:-19000}

# Gives a server two ports, and the folder of its workload.
enrol() {
  port[$1]=$next_port
  folder[$1]=${2:-$work}
  next_port=$((next_port + 2))
  local each
  for each in "${port[$1]}" $((port[$1] + 1)); do
    if (: <"/dev/tcp/127.0.0.1/$each") 2>/dev/null; then fail "port $each is in use: set BASE_PORT"; fi
  done
}

# Fills in the names between at signs, for a server.
fill() {
  sed -e "s/@NAME@/$1/g; s/@PORT@/${port[$1]}/; s/@ADMIN@/$((port[$1] + 1))/" \
    -e "s/@UPSTREAM@/${port[upstream]}/; s/@SIDECAR@/$((port[upstream] + 1))/" \
    -e "s/@BODY@/$(printf '%0200d' 0)/"
}

# Arguments: a server, a path, and options for curl.
status_of() {
  curl -s --noproxy '*' --max-time 30 -o /dev/null -w '%{http_code}' "${@:3}" \
    "http://127.0.0.1:${port[$1]}$2" || true
}

# Arguments: a server, a core and a command. Returns once the server answers.
launch() {
  (cd "$work" && exec taskset -c "$2" "${@:3}" >&2) &
  pid[$1]=$!
  while [ "$(status_of "$1" /)" = 000 ]; do
    kill -0 "${pid[$1]}" 2>/dev/null || fail "$1 did not start"
    sleep 0.2
  done
}

start_nginx() {
  enrol "$1"
  fill "$1" <"$root/scripts/peers/nginx-frame.conf" >"$work/$1.main"
  fill "$1" <"$root/scripts/peers/$1.conf" >"$work/$1.conf"
  launch "$1" "$2" nginx -e stderr -p "$work" -c "$1.main"
}

start_upstream() {
  awk '{ printf "\"Bearer %s\" %s;\n", $3, $2 }' "$1/requests.txt" >"$work/tokens.map"
  start_nginx upstream 1
}

start_haproxy() {
  command -v haproxy >/dev/null || fail "haproxy is not installed"
  enrol haproxy
  fill haproxy <"$root/scripts/peers/haproxy.conf" >"$work/haproxy.conf"
  launch haproxy 0 haproxy -f haproxy.conf
}

start_spring() {
  say "building Spring Cloud Gateway"
  "$root/mvnw" --batch-mode --quiet -f "$root/scripts/peers/spring/pom.xml" package >&2 ||
    fail "Spring Cloud Gateway did not build"
  enrol spring
  launch spring 0 java -Xmx256m -Dio.netty.leakDetection.level=disabled \
    "-Dbench.port=${port[spring]}" "-Dbench.upstream=${port[upstream]}" \
    -jar "$root/target/peers/spring/gateway.jar"
}

start_portcullis() {
  enrol "$1" "$2"
  fill "$1" <"$2/gateway.template" >"$2/gateway.json"
  launch "$1" 0 env "JAVA_OPTS=-Xmx256m ${JAVA_OPTS:-}" "$root/scripts/portcullis" serve \
    --config "$2/gateway.json"
}

# The first request of the workload passes as it is, and fails with each part of it wrong.
check_that_it_refuses() {
  local path tenant token other
  { read -r path tenant token && read -r _ _ other; } <"${folder[$1]}/requests.txt"
  expect "$1" 200 "a sound request" "$path" "$tenant" "Bearer $token"
  expect "$1" 401 "no token" "$path" "$tenant" ""
  expect "$1" 401 "a wrong signature" "$path" "$tenant" "Bearer ${token%.*}.${other##*.}"
  expect "$1" 403 "another tenant" "$path" t1 "Bearer $token"
}

expect() {
  local status
  status=$(status_of "$1" "$4" -H "X-Tenant-ID: $5" -H "Authorization: $6")
  [ "$status" = "$2" ] || fail "$1 answered $status, not $2, to $3"
}

stop_servers() {
  kill "${pid[@]}" 2>/dev/null || true
  wait
}
