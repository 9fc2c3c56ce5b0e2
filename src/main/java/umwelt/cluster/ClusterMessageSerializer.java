package umwelt.cluster;

import akka.serialization.SerializerWithStringManifest;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/**
 * Writes {@link ClusterMessage} messages as JSON, and reads no other type. Named in
 * conf/cluster.conf.
 */
public final class ClusterMessageSerializer extends SerializerWithStringManifest {
  private static final int IDENTIFIER = 0x756D77;

  private final ObjectMapper json =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
                  .build())
          .registerModule(
              new SimpleModule()
                  .addSerializer(double[].class, new Packer())
                  .addDeserializer(double[].class, new Unpacker()));

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public String manifest(Object message) {
    return message.getClass().getSimpleName();
  }

  @Override
  public byte[] toBinary(Object message) {
    try {
      return json.writeValueAsBytes(message);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    for (Class<?> type : ClusterMessage.class.getPermittedSubclasses()) {
      if (type.getSimpleName().equals(manifest)) {
        try {
          return json.readValue(bytes, type);
        } catch (IOException fault) {
          throw new UncheckedIOException(fault);
        }
      }
    }
    throw new NotSerializableException(manifest);
  }

  /** Rows travel as their bits, which is exact and spares the coordinator parsing decimals. */
  private static final class Packer extends JsonSerializer<double[]> {
    @Override
    public void serialize(double[] values, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      ByteBuffer bits = ByteBuffer.allocate(Double.BYTES * values.length);
      bits.asDoubleBuffer().put(values);
      out.writeBinary(bits.array());
    }
  }

  private static final class Unpacker extends JsonDeserializer<double[]> {
    @Override
    public double[] deserialize(JsonParser in, DeserializationContext context) throws IOException {
      byte[] bits = in.getBinaryValue();
      double[] values = new double[bits.length / Double.BYTES];
      ByteBuffer.wrap(bits).asDoubleBuffer().get(values);
      return values;
    }
  }
}
