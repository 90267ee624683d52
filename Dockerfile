# The three outside emulators, for `ual difftest --docker` and the container tests:
#
#     docker build -t ual-emulators .
ARG BASE=debian:bookworm-slim
FROM ${BASE}

# VICE is in contrib. The C compiler builds the small host for libsimavr.
RUN for list in /etc/apt/sources.list /etc/apt/sources.list.d/debian.sources; do \
        if [ -f "$list" ] && ! grep -q contrib "$list"; then sed -i 's/ main$/ main contrib/' "$list"; fi; \
    done \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        vice open-roms libsimavr-dev libelf-dev gcc libc6-dev qemu-system-arm \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /run/ual
CMD ["sleep", "infinity"]
