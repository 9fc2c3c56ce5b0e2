package umwelt.model;

/** The modality that shows rewards, and its outcome that stands for none. Both are −1 if absent. */
public record Payment(int modality, int nothing) {
  /** It is the modality named reward, if that has the outcome none or 0. */
  public static Payment in(Structure structure) {
    for (int m = 0; m < structure.modalityCount(); m++) {
      Variable modality = structure.modalities().get(m);
      for (int o = 0; modality.name().equalsIgnoreCase("reward") && o < modality.size(); o++) {
        if (modality.label(o).matches("(?i)none|0(\\.0*)?")) {
          return new Payment(m, o);
        }
      }
    }
    return new Payment(-1, -1);
  }
}
