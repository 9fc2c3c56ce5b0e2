package umwelt.figure.drawing;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import umwelt.figure.WorldFigure;

/** A world's panels one after another, as a GIF file that repeats. */
final class Animation {
  private static final int COLOURS = 256;
  private static final int GREYS = 16;

  /** How long the last picture stays, in hundredths of a second. */
  private static final int PAUSE = 150;

  private Animation() {}

  /** {@code rate} is in pictures a second. */
  static byte[] gif(WorldFigure figure, WorldPainter painter, FigureSize size, int rate)
      throws IOException {
    int[] colours = colours(figure.palette());
    IndexColorModel model =
        new IndexColorModel(8, colours.length, colours, 0, false, -1, DataBufferByte.TYPE_BYTE);
    Map<Integer, Byte> nearest = new HashMap<>();
    BufferedImage full = size.blankImage();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int i = 0; i < figure.panels().size(); i++) {
        Graphics2D graphics = full.createGraphics();
        graphics.scale(full.getWidth() / size.width(), full.getHeight() / size.height());
        painter.paint(graphics, figure.panels().subList(i, i + 1));
        graphics.dispose();
        // Java's own conversion dithers, which flickers from one picture to the next.
        BufferedImage indexed =
            new BufferedImage(
                full.getWidth(), full.getHeight(), BufferedImage.TYPE_BYTE_INDEXED, model);
        int[] from = ((DataBufferInt) full.getRaster().getDataBuffer()).getData();
        byte[] to = ((DataBufferByte) indexed.getRaster().getDataBuffer()).getData();
        for (int pixel = 0; pixel < from.length; pixel++) {
          to[pixel] =
              pixel > 0 && from[pixel] == from[pixel - 1]
                  ? to[pixel - 1]
                  : nearest.computeIfAbsent(from[pixel], rgb -> nearest(rgb, colours));
        }
        writer.writeToSequence(
            new IIOImage(
                indexed,
                null,
                timing(
                    writer,
                    indexed,
                    i + 1 == figure.panels().size() ? PAUSE : Math.round(100f / rate),
                    i == 0)),
            null);
      }
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  /** The figure's own, greys for text and lines, and paler ones for smooth edges. */
  private static int[] colours(List<String> palette) {
    IntStream greys = IntStream.range(0, GREYS).map(i -> 0x010101 * (255 * i / (GREYS - 1)));
    IntStream own = palette.stream().mapToInt(colour -> Color.decode(colour).getRGB() & 0xffffff);
    IntStream paler =
        palette.stream()
            .mapToInt(colour -> (Color.decode(colour).getRGB() >> 1 & 0x7f7f7f) + 0x808080);
    return IntStream.concat(IntStream.concat(greys, own), paler)
        .distinct()
        .limit(COLOURS)
        .toArray();
  }

  private static byte nearest(int rgb, int[] colours) {
    int best = 0;
    for (int i = 1; i < colours.length; i++) {
      best = distance(rgb, colours[i]) < distance(rgb, colours[best]) ? i : best;
    }
    return (byte) best;
  }

  private static int distance(int one, int other) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int gap = (one >> shift & 255) - (other >> shift & 255);
      sum += gap * gap;
    }
    return sum;
  }

  private static IIOMetadata timing(
      ImageWriter writer, BufferedImage image, int hundredths, boolean first) throws IOException {
    IIOMetadata metadata =
        writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), null);
    IIOMetadataNode root =
        (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
    ((IIOMetadataNode) root.getElementsByTagName("GraphicControlExtension").item(0))
        .setAttribute("delayTime", Integer.toString(hundredths));
    // Without the default's table of colours, the writer takes the image's own.
    root.removeChild(root.getElementsByTagName("LocalColorTable").item(0));
    if (first) {
      IIOMetadataNode repeat = new IIOMetadataNode("ApplicationExtension");
      repeat.setAttribute("applicationID", "NETSCAPE");
      repeat.setAttribute("authenticationCode", "2.0");
      repeat.setUserObject(new byte[] {1, 0, 0});
      root.appendChild(new IIOMetadataNode("ApplicationExtensions")).appendChild(repeat);
    }
    metadata.setFromTree(metadata.getNativeMetadataFormatName(), root);
    return metadata;
  }
}
