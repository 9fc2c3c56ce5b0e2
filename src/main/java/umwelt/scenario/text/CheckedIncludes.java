package umwelt.scenario.text;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import java.io.File;
import java.net.URL;
import java.util.Map;

/**
 * Serves only the includes that were already found and checked. The library falls back on its own
 * includer, which reads anything, for each of these four interfaces that is missing.
 */
record CheckedIncludes(Map<String, ConfigObject> found)
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
  @Override
  public ConfigIncluder withFallback(ConfigIncluder fallback) {
    return this;
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String name) {
    ConfigObject included = found.get(name);
    if (included == null) {
      throw new ConfigException.Generic("cannot include " + name + "; write include \"FILE\"");
    }
    return included;
  }

  @Override
  public ConfigObject includeFile(ConfigIncludeContext context, File file) {
    return include(context, file.getPath().replace(File.separatorChar, '/'));
  }

  @Override
  public ConfigObject includeResources(ConfigIncludeContext context, String name) {
    return include(context, name);
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    throw new ConfigException.Generic("a scenario cannot include a URL");
  }
}
