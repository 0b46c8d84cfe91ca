# Proofgate with PostgreSQL. docs/deploy.md says how to start it.
services:
  proofgate:
    build: .
    init: true
    restart: unless-stopped
    # Jobs in hand get 25 seconds to finish.
    stop_grace_period: 30s
    ports:
      # Put a proxy or a tunnel that ends TLS in front of it.
      - "127.0.0.1:3000:3000"
    env_file:
      - path: .env
        required: false
    environment:
      # A .env that was written for a server outside Docker must not move it off the published port.
      HOST: 0.0.0.0
      PORT: "3000"
      DATABASE_URL: postgres://proofgate@postgres/proofgate
      # Apart from the URL, so that any character may be in it.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - proofgate:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: proofgate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP: while it sets itself up, the image's server answers on its socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=proofgate"]
      interval: 5s
      retries: 12

volumes:
  proofgate:
  postgres:
