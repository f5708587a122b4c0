package io.earshot.speech.onnx;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.LoggerFactory;

/**
 * A graph that ONNX Runtime has loaded. Threads may share it; each run stays on its caller's. Its
 * memory is freed once it is unreachable.
 */
public final class OnnxSession {
  private static final Cleaner CLEANER = Cleaner.create();

  /** The part of the C library that Java lacks. */
  interface Posix extends Library {
    int setenv(String name, String value, int overwrite);
  }

  /** A run's outputs, in the graph's order. They stay outside the heap until this is closed. */
  public static final class Outputs implements AutoCloseable {
    private final OrtSession.Result result;

    private Outputs(OrtSession.Result result) {
      this.result = result;
    }

    /** A copy of one output, the last index running fastest. */
    public float[] floats(int output) {
      return tensor(output).getFloatBuffer().array();
    }

    private OnnxTensor tensor(int output) {
      return (OnnxTensor) result.get(output);
    }

    @Override
    public void close() {
      result.close();
    }
  }

  /** The inputs of one run. */
  public final class Run implements AutoCloseable {
    private final Map<String, OnnxTensor> inputs = new HashMap<>();
    private final List<OnnxTensor> own = new ArrayList<>();

    private Run() {}

    /** Adds an input of floats, the last index running fastest. */
    public void set(String name, float[] values, long... shape) {
      try {
        keep(name, OnnxTensor.createTensor(environment, FloatBuffer.wrap(values), shape));
      } catch (OrtException e) {
        throw failure(e);
      }
    }

    /** Adds a list of indices. */
    public void set(String name, long[] indices) {
      try {
        long[] shape = {indices.length};
        keep(name, OnnxTensor.createTensor(environment, LongBuffer.wrap(indices), shape));
      } catch (OrtException e) {
        throw failure(e);
      }
    }

    /** Adds an earlier run's output, without copying it. */
    public void set(String name, Outputs earlier, int output) {
      inputs.put(name, earlier.tensor(output));
    }

    /** Adds an input that another run has, without copying it. */
    public void share(String name, Run other) {
      inputs.put(name, Objects.requireNonNull(other.inputs.get(name), name));
    }

    public Outputs outputs() {
      Cores.giveWay();
      try {
        return new Outputs(session.run(inputs));
      } catch (OrtException e) {
        throw failure(e);
      } finally {
        Reference.reachabilityFence(OnnxSession.this);
      }
    }

    private void keep(String name, OnnxTensor tensor) {
      own.add(tensor);
      inputs.put(name, tensor);
    }

    @Override
    public void close() {
      OnnxValue.close(own);
    }
  }

  private final OrtEnvironment environment;
  private final OrtSession session;

  private interface Opener {
    OrtSession open(OrtEnvironment environment, OrtSession.SessionOptions options)
        throws OrtException;
  }

  /** Loads a graph's file. */
  public OnnxSession(Path file) throws IOException {
    this(
        file.toString(),
        (environment, options) -> environment.createSession(file.toString(), options));
  }

  /** Loads a graph that holds all its constants. */
  public OnnxSession(String name, OnnxGraph graph) throws IOException {
    this(
        name,
        (Opener) (environment, options) -> environment.createSession(graph.toBytes(), options));
  }

  private OnnxSession(String name, Opener opener) throws IOException {
    try {
      environment = environment();
      try (var options = new OrtSession.SessionOptions()) {
        options.setIntraOpNumThreads(1);
        // ONNX Runtime would keep a memory plan for each input length, and lengths vary without
        // limit.
        options.setMemoryPatternOptimization(false);
        // The graphs are fused already, and the further fusions that it would find are slower.
        options.setOptimizationLevel(OrtSession.SessionOptions.OptLevel.BASIC_OPT);
        session = opener.open(environment, options);
      }
    } catch (OrtException | LinkageError e) {
      throw new IOException(
          "ONNX Runtime cannot load %s here (%s); use --model cmu-en-us, which does not need it"
              .formatted(name, e.getMessage()),
          e);
    }
    CLEANER.register(this, closer(session));
  }

  public Run newRun() {
    return new Run();
  }

  private static Runnable closer(OrtSession session) {
    return () -> {
      try {
        session.close();
      } catch (OrtException e) {
        LoggerFactory.getLogger(OnnxSession.class)
            .warn("A model was not freed: {}", e.getMessage());
      }
    };
  }

  private static IllegalStateException failure(OrtException e) {
    return new IllegalStateException("the neural network failed: " + e.getMessage(), e);
  }

  /** ONNX Runtime sends a telemetry event at start-up, unless this variable is set first. */
  private static OrtEnvironment environment() throws OrtException {
    if (!Platform.isWindows()) {
      Native.load(Platform.C_LIBRARY_NAME, Posix.class).setenv("ORT_DISABLE_TELEMETRY", "1", 1);
    }
    OrtEnvironment environment =
        OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
    environment.setTelemetry(false);
    return environment;
  }
}
