FROM python:3.11-slim AS build
WORKDIR /src
COPY deploy/requirements.txt deploy/requirements.txt
RUN python -m venv /opt/valvesizer \
    && /opt/valvesizer/bin/pip install --no-cache-dir --requirement deploy/requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY service service
RUN /opt/valvesizer/bin/pip install --no-cache-dir --no-deps . \
    && /opt/valvesizer/bin/pip check

FROM python:3.11-slim
COPY --from=build /opt/valvesizer /opt/valvesizer
ENV PATH=/opt/valvesizer/bin:$PATH \
    PYTHONDONTWRITEBYTECODE=1 \
    VALVESIZER_HOST=0.0.0.0
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=3s --start-period=30s \
    CMD ["python", "-c", "import http.client, os, sys; c = http.client.HTTPConnection('127.0.0.1', int(os.getenv('VALVESIZER_PORT', 8000))); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["valvesizer"]
CMD ["serve"]
