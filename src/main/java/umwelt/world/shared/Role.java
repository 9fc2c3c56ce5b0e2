package umwelt.world.shared;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;

/**
 * What the agents in some seats can see and do.
 *
 * @param name empty in a world whose seats are all alike
 * @param modelFile the default model's file, which stands beside the world's; or empty
 * @param model the default model, where the world makes one itself
 */
public record Role(
    String name,
    List<Variable> modalities,
    List<String> actions,
    String modelFile,
    @Nullable GenerativeModel model) {}
