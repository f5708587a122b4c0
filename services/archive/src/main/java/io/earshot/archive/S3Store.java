package io.earshot.archive;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProviderChain;
import software.amazon.awssdk.auth.credentials.EnvironmentVariableCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.NoSuchBucketException;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.ObjectVersion;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Keeps the archive in an S3 bucket. Credentials come from AWS's variables or its profile file. */
public final class S3Store implements ObjectStore {
  private static final String NO_VERSION = "null";
  private static final Set<Integer> UNSUPPORTED = Set.of(400, 403, 404, 405, 501);

  private final S3Client s3;
  private final String bucket;
  private final String prefix;

  /** Whether a write has been given a version. A marker is written before anything is deleted. */
  private volatile boolean isVersioned;

  /**
   * Connects to nothing yet.
   *
   * @param location {@code s3://BUCKET/PREFIX}
   * @param endpoint of a store other than Amazon's
   */
  public S3Store(URI location, @Nullable URI endpoint) {
    bucket = location.getAuthority();
    prefix = (location.getPath() + "/").replaceAll("/+", "/").substring(1);
    S3ClientBuilder builder =
        S3Client.builder()
            .httpClientBuilder(UrlConnectionHttpClient.builder())
            .region(Region.of(System.getenv().getOrDefault("AWS_REGION", "us-east-1")))
            .credentialsProvider(
                AwsCredentialsProviderChain.of(
                    SystemPropertyCredentialsProvider.create(),
                    EnvironmentVariableCredentialsProvider.create(),
                    ProfileCredentialsProvider.create()))
            // Many other stores do not know the newer checksums.
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED);
    s3 =
        endpoint == null
            ? builder.crossRegionAccessEnabled(true).build()
            : builder.endpointOverride(endpoint).forcePathStyle(true).build();
  }

  @Override
  public void put(String key, byte[] content) throws IOException {
    String version =
        call(() ->
                s3.putObject(
                    put -> put.bucket(bucket).key(prefix + key), RequestBody.fromBytes(content)))
            .versionId();
    isVersioned = version != null && !version.equals(NO_VERSION);
  }

  @Override
  public byte @Nullable [] get(String key) throws IOException {
    try {
      return call(() -> s3.getObjectAsBytes(get -> get.bucket(bucket).key(prefix + key)))
          .asByteArray();
    } catch (IOException e) {
      if (e.getCause() instanceof NoSuchKeyException) {
        return null;
      }
      throw e;
    }
  }

  @Override
  public List<String> list(String folder) throws IOException {
    try {
      return call(
          () ->
              s3
                  .listObjectsV2Paginator(list -> list.bucket(bucket).prefix(prefix + folder))
                  .contents()
                  .stream()
                  .map(object -> object.key().substring(prefix.length()))
                  .toList());
    } catch (IOException e) {
      // Some stores make a bucket at its first write, and the others refuse that write.
      if (e.getCause() instanceof NoSuchBucketException) {
        return List.of();
      }
      throw e;
    }
  }

  @Override
  public void deleteOldVersions(String key) throws IOException {
    List<ObjectVersion> versions =
        versions(key).stream().filter(one -> one.key().equals(prefix + key)).toList();
    if (versions.size() > 1) {
      // SeaweedFS lists a version from before versioning as the latest too, so that is asked for.
      String latest =
          call(() -> s3.headObject(head -> head.bucket(bucket).key(prefix + key))).versionId();
      for (ObjectVersion version : versions) {
        if (!version.versionId().equals(Objects.requireNonNullElse(latest, NO_VERSION))) {
          delete(version);
        }
      }
    }
  }

  @Override
  public void deleteAll(String folder) throws IOException {
    // A plain delete only hides an object in a versioned bucket.
    for (ObjectVersion version : versions(folder)) {
      delete(version);
    }
    for (String key : list(folder)) {
      call(() -> s3.deleteObject(delete -> delete.bucket(bucket).key(prefix + key)));
    }
  }

  @Override
  public void close() {
    s3.close();
  }

  private List<ObjectVersion> versions(String start) throws IOException {
    try {
      return s3
          .listObjectVersionsPaginator(list -> list.bucket(bucket).prefix(prefix + start))
          .versions()
          .stream()
          .toList();
    } catch (SdkException e) {
      rethrowIfVersioned(e);
      return List.of();
    }
  }

  private void delete(ObjectVersion version) throws IOException {
    try {
      s3.deleteObject(
          delete -> delete.bucket(bucket).key(version.key()).versionId(version.versionId()));
    } catch (SdkException e) {
      rethrowIfVersioned(e);
    }
  }

  /**
   * A store without versions may not know those requests, and its account need not be allowed them.
   */
  private void rethrowIfVersioned(SdkException fault) throws IOException {
    if (isVersioned
        || !(fault instanceof S3Exception refusal && UNSUPPORTED.contains(refusal.statusCode()))) {
      throw new IOException(
          "old versions in the bucket %s cannot be deleted (%s); allow s3:ListBucketVersions and s3:DeleteObjectVersion"
              .formatted(bucket, fault.getMessage()),
          fault);
    }
  }

  private <T> T call(Supplier<T> request) throws IOException {
    try {
      return request.get();
    } catch (SdkException e) {
      throw new IOException("the bucket " + bucket + " cannot be used: " + e.getMessage(), e);
    }
  }
}
