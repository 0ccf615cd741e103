# docker compose -f deploy/compose.yaml up --build
name: valvesizer
services:
  valvesizer:
    build: ..
    image: valvesizer
    ports:
      - "127.0.0.1:8000:8000"
    environment:
      VALVESIZER_WORKERS: ${VALVESIZER_WORKERS:-2}
      VALVESIZER_API_KEYS: # taken from your shell, if it is set there
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    mem_limit: 6g # 3 GB for each worker: see "Memory" in docs/operation.md
    stop_grace_period: 70s
    restart: unless-stopped
