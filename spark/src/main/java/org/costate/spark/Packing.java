package org.costate.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.costate.core.internal.model.Derivations;
import org.costate.core.internal.model.Elaborator;
import org.costate.language.internal.elaboration.Elaboration;
import org.costate.tape.internal.compiler.BytecodeCompiler;
import org.costate.tape.internal.graph.TapeCompiler;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisHelper;

/**
 * Turns Costate's plain data into bytes and back, field by field. Marking each type {@link Serializable} would promise
 * its fields for good, and the Kryo in Spark cannot build records. Both ends run the same jars.
 */
final class Packing {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            return findFields(type);
        }
    };

    private Packing() {}

    /** What is not sent, but made anew where it arrives. */
    private enum Local {
        ELABORATOR,
        COMPILER,
        DERIVATIONS
    }

    private record Fields(Class<?> type, @Nullable Object[] values) implements Serializable {}

    private record Maybe(boolean present, double value) implements Serializable {}

    static byte[] pack(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Packer out = new Packer(bytes)) {
            out.writeObject(value);
        } catch (IOException failure) {
            throw new IllegalStateException("this cannot be sent to the cluster: " + failure, failure);
        }
        return bytes.toByteArray();
    }

    static <T> T unpack(byte[] bytes, Class<T> type) {
        try (Unpacker in = new Unpacker(new ByteArrayInputStream(bytes))) {
            return type.cast(in.readObject());
        } catch (IOException | ClassNotFoundException failure) {
            throw new IllegalStateException("the driver and the executors need the same jars of Costate", failure);
        }
    }

    /** Returns the fields in an order that every Java agrees on; for a record, that of its constructor. */
    private static List<Field> findFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            Arrays.stream(owner.getDeclaredFields())
                    .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                    .forEach(fields::add);
        }
        List<String> components = type.isRecord()
                ? Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getName)
                        .toList()
                : List.of();
        fields.sort(Comparator.<Field>comparingInt(field -> components.indexOf(field.getName()))
                .thenComparing(Field::toString));
        fields.forEach(field -> field.setAccessible(true));
        return fields;
    }

    private static final class Packer extends ObjectOutputStream {
        Packer(OutputStream out) throws IOException {
            super(out);
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object value) throws IOException {
            if (value instanceof Elaborator) {
                return Local.ELABORATOR;
            }
            if (value instanceof TapeCompiler || value instanceof Derivations) {
                return value instanceof TapeCompiler ? Local.COMPILER : Local.DERIVATIONS;
            }
            if (value instanceof OptionalDouble optional) {
                return new Maybe(optional.isPresent(), optional.orElse(0));
            }
            Class<?> type = value.getClass();
            boolean ours = type.getName().startsWith("org.costate.") && !type.isHidden();
            return ours && !(value instanceof Serializable) ? new Fields(type, valuesOf(value)) : value;
        }

        private static @Nullable Object[] valuesOf(Object owner) throws IOException {
            List<Field> fields = FIELDS.get(owner.getClass());
            @Nullable Object[] values = new Object[fields.size()];
            try {
                for (int i = 0; i < values.length; i++) {
                    values[i] = fields.get(i).get(owner);
                }
            } catch (IllegalAccessException refusal) {
                throw new IOException(refusal);
            }
            return values;
        }
    }

    private static final class Unpacker extends ObjectInputStream {
        Unpacker(InputStream in) throws IOException {
            super(in);
            enableResolveObject(true);
        }

        @Override
        protected Object resolveObject(Object value) throws IOException {
            if (value instanceof Local local) {
                return switch (local) {
                    case ELABORATOR -> (Elaborator) Elaboration::of;
                    case COMPILER -> new BytecodeCompiler();
                    case DERIVATIONS -> new Derivations();
                };
            }
            if (value instanceof Maybe maybe) {
                return maybe.present() ? OptionalDouble.of(maybe.value()) : OptionalDouble.empty();
            }
            try {
                if (value instanceof Fields fields) {
                    return fields.type().isRecord() ? construct(fields) : fill(fields);
                }
                return value;
            } catch (ReflectiveOperationException failure) {
                throw new IOException(failure);
            }
        }

        private static Object construct(Fields fields) throws ReflectiveOperationException {
            Constructor<?> canonical = fields.type()
                    .getDeclaredConstructor(FIELDS.get(fields.type()).stream()
                            .map(Field::getType)
                            .toArray(Class<?>[]::new));
            canonical.setAccessible(true);
            return canonical.newInstance(fields.values());
        }

        private static Object fill(Fields fields) throws IllegalAccessException {
            Object made = ObjenesisHelper.newInstance(fields.type());
            for (int i = 0; i < fields.values().length; i++) {
                FIELDS.get(fields.type()).get(i).set(made, fields.values()[i]);
            }
            return made;
        }
    }
}
