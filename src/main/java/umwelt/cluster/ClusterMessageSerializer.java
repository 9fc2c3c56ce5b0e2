package umwelt.cluster;

import akka.serialization.SerializerWithStringManifest;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.NewAgent;
import umwelt.episode.Observation;
import umwelt.results.rows.Message;

/**
 * Writes {@link ClusterMessage} messages as CBOR, and reads no other type. The two that every
 * version must understand are JSON. Named in conf/cluster.conf.
 */
public final class ClusterMessageSerializer extends SerializerWithStringManifest {
  private static final int IDENTIFIER = 0x756D77;

  private final ObjectMapper json = new ObjectMapper();
  private final ObjectMapper cbor =
      new ObjectMapper(new CBORFactory())
          .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .registerModule(
              new SimpleModule()
                  .addSerializer(double[].class, new Packer())
                  .addDeserializer(double[].class, new Unpacker()));

  public ClusterMessageSerializer() {
    cbor.getFactory()
        .setStreamReadConstraints(
            StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build());
    // These come by the thousand, and as arrays they carry no names.
    for (Class<?> type :
        List.of(Observation.class, Message.class, GroupAnswer.ActionReply.class, NewAgent.class)) {
      cbor.configOverride(type).setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY));
    }
  }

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
      return mapperFor(message.getClass()).writeValueAsBytes(message);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    for (Class<?> type : ClusterMessage.class.getPermittedSubclasses()) {
      if (type.getSimpleName().equals(manifest)) {
        try {
          return mapperFor(type).readValue(bytes, type);
        } catch (IOException fault) {
          throw new UncheckedIOException(fault);
        }
      }
    }
    throw new NotSerializableException(manifest);
  }

  private ObjectMapper mapperFor(Class<?> type) {
    return type == ClusterMessage.Invite.class || type == ClusterMessage.Refused.class
        ? json
        : cbor;
  }

  /** Rows travel as their bits, in one copy. */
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
