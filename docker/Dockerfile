# Build from the top of the checkout: docker build -f docker/Dockerfile -t azurite .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS system
USER root
# A base that has these packages already needs no network here.
RUN packages="ca-certificates python3-venv singular"; \
    dpkg --status $packages >/dev/null 2>&1 || { \
        apt-get update \
        && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $packages \
        && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb; \
    }

# A stage of its own keeps the sources and the wheels out of the image.
FROM system AS build
COPY . /source
# If docker/wheels holds wheels, pip takes everything from there and asks no index.
RUN if ls /source/docker/wheels/*.whl >/dev/null 2>&1; then \
        export PIP_NO_INDEX=1 PIP_FIND_LINKS=/source/docker/wheels; \
    fi; \
    python3 -m venv /opt/azurite \
    && /opt/azurite/bin/pip install --no-cache-dir --disable-pip-version-check "/source[cluster]"

FROM system
COPY --from=build /opt/azurite /opt/azurite
RUN useradd --uid 1000 --user-group --no-create-home --home-dir /tmp azurite \
    && install --directory --owner azurite --group azurite /data
# Any user can write to /tmp, so Matplotlib has a place for its cache under --user too.
ENV HOME=/tmp LANG=C.UTF-8 PATH=/opt/azurite/bin:/usr/local/bin:/usr/bin:/bin
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["azurite"]
CMD ["--help"]
