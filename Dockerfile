FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml README.md ./
COPY service service
COPY workers workers
COPY cli cli
RUN python -m venv /opt/hullwatch && /opt/hullwatch/bin/pip install --no-cache-dir .

FROM python:3.11-slim
COPY --from=build /opt/hullwatch /opt/hullwatch
RUN useradd --uid 10001 --no-create-home --home-dir /tmp hullwatch
ENV PATH=/opt/hullwatch/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /site
ENTRYPOINT ["hullwatch"]
CMD ["worker"]
