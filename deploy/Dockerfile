# From the repository's root: docker build -f deploy/Dockerfile -t earshot .
FROM eclipse-temurin:17-jdk AS build
RUN apt-get update && apt-get install -y --no-install-recommends unzip
WORKDIR /source
COPY . .
RUN ./mvnw -B -ntp -pl services/cli -am -Dmaven.test.skip package \
    && mkdir /opt/earshot \
    && tar -xzf services/cli/target/earshot-*.tar.gz -C /opt/earshot --strip-components=1 \
    && EARSHOT_MODELS=/opt/earshot/models /opt/earshot/earshot model pull \
    && chmod -R a+rX /opt/earshot/models

FROM eclipse-temurin:17-jdk
RUN useradd --uid 10001 --user-group --create-home earshot \
    && install -d -o earshot -g earshot /data /keys
COPY --from=build /opt/earshot /opt/earshot
USER 10001
ENV PATH=/opt/earshot:$PATH EARSHOT_DATA=/data EARSHOT_HOST=0.0.0.0 EARSHOT_LOG_FORMAT=json \
    EARSHOT_MODELS=/opt/earshot/models
VOLUME /data
EXPOSE 8750
ENTRYPOINT ["earshot"]
CMD ["serve"]
