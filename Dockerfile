# The three commands, and nothing else. See docs/operations.md.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /image/bin/ ./cmd/... && mkdir -p /empty

FROM scratch
COPY --from=build /image/ /
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /empty /index
COPY --from=build --chown=65532:65532 /empty /tmp
USER 65532:65532
ENV PATH=/bin CONCORD_INDEX=/index
VOLUME /index
EXPOSE 7700
CMD ["server", "--listen", ":7700", "--log", "json"]
