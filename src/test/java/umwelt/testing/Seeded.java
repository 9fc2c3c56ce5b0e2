package umwelt.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A property over {@code @ForAll long seed}. A failure prints the seed that rebuilds its model. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@Property(
    tries = 100,
    seed = "1",
    shrinking = ShrinkingMode.OFF,
    edgeCases = EdgeCasesMode.NONE,
    afterFailure = AfterFailureMode.RANDOM_SEED)
public @interface Seeded {}
